package table

import (
	"cmp"
	"runtime"
	"sync"
)

// A Worker does a job's work on one block at a time.
type Worker interface {
	// Compute runs beside other workers.
	Compute(*Block)
	// Finish follows it. It runs for one block at a time, in the order of the file.
	Finish(*Block) error
}

// Beyond this many, workers only wait for the input and the output.
const mostWorkers = 8

// Workers returns how many workers keep this machine busy.
func Workers() int { return min(runtime.GOMAXPROCS(0), mostWorkers) }

// Each gives every block of the table to one of the workers, and returns what the user
// should know about the rows that were passed over. It stops at the first error in the
// order of the file, with every row before it finished. It may be called only once.
//
// Each worker takes a block through five steps, of which three go in the file's order:
//
//	cut      in order   read whole rows
//	scan                split them, and read the numbers of those that are plainly data
//	settle   in order   judge the rest, by all that came before them
//	Compute
//	Finish   in order
//
// So memory is one block for each worker, and the result does not depend on their number.
func (t *Table) Each(workers []Worker) (notices []string, err error) {
	s := &stream{
		table:  t,
		cutter: cutter{in: t.in, separator: t.Separator},
		judge:  newJudge(t),
		result: make(chan error, 1),
	}
	s.turnEnded.L = &s.turns
	for _, w := range workers {
		go s.work(w)
	}
	// After an error, a worker may still be waiting for input. It stops when that comes.
	if err := <-s.result; err != nil {
		return nil, err
	}
	return s.judge.notices(), nil
}

type stream struct {
	table  *Table
	judge  *judge
	result chan error

	input  sync.Mutex
	cutter cutter
	cut    int // the number of blocks so far

	turns             sync.Mutex
	turnEnded         sync.Cond
	settled, finished int // likewise
	stopped           bool
}

func (s *stream) work(w Worker) {
	b, scanner := new(Block), &scanner{Table: s.table}
	for {
		n, ok := s.take(b)
		if !ok {
			return
		}
		scanner.scan(b)
		if !s.await(&s.settled, n) {
			return
		}
		s.judge.settle(b)
		s.endTurn(&s.settled, false)
		w.Compute(b)
		if !s.await(&s.finished, n) {
			return
		}
		err := cmp.Or(w.Finish(b), b.err) // the block's own error comes after its rows
		last := err != nil || b.final
		s.endTurn(&s.finished, last)
		if last {
			s.result <- err
			return
		}
	}
}

// take reads the next block, if there is one, and returns its number.
func (s *stream) take(b *Block) (n int, ok bool) {
	s.input.Lock()
	defer s.input.Unlock()
	if s.cutter.done {
		return 0, false
	}
	s.cutter.cut(b)
	s.cut++
	return s.cut - 1, true
}

// await waits until n blocks have had their turn at a step, or the stream has stopped.
func (s *stream) await(step *int, n int) (ok bool) {
	s.turns.Lock()
	defer s.turns.Unlock()
	for *step < n && !s.stopped {
		s.turnEnded.Wait()
	}
	return !s.stopped
}

func (s *stream) endTurn(step *int, stop bool) {
	s.turns.Lock()
	defer s.turns.Unlock()
	*step++
	s.stopped = s.stopped || stop
	s.turnEnded.Broadcast()
}
