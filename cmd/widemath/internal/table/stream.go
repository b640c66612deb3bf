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

// A turn is how one block tells the next that it has done a step. finished is closed
// with no value if the table stops there.
type turn struct{ classified, finished chan bool }

func newTurn() turn { return turn{classified: make(chan bool), finished: make(chan bool, 1)} }

// Each gives every block of the table to one of the workers, and returns what the user
// should know about the rows that were passed over. It stops at the first error in the
// order of the file, with every row before it finished. It may be called only once.
//
// Each worker takes a block through five steps, of which three go in the file's order:
//
//	cut        in order   read whole rows
//	scan                  split them, and read the numbers of those that are plainly data
//	classify   in order   decide on the rest, by all that came before them
//	Compute
//	Finish     in order
//
// So memory is one block for each worker, and the result does not depend on their number.
func (t *Table) Each(workers []Worker) (notices []string, err error) {
	var input sync.Mutex // guards cutter and latest
	cutter, latest := cutter{in: t.in, separator: t.Separator}, newTurn()
	close(latest.classified)
	latest.finished <- true
	classifier, result := newClassifier(t), make(chan error, 1)

	step := func(w Worker, s *scanner, b *Block) (more bool) {
		input.Lock()
		previous, mine := latest, newTurn()
		latest, more = mine, cutter.cut(b)
		input.Unlock()
		if !more {
			return false
		}
		defer close(mine.finished)
		s.scan(b)
		<-previous.classified
		classifier.classify(b)
		close(mine.classified)
		w.Compute(b)
		if !<-previous.finished {
			return false
		}
		err := cmp.Or(w.Finish(b), b.err) // the block's own error comes after its rows
		if err != nil || b.final {
			result <- err
			return false
		}
		mine.finished <- true
		return true
	}
	for _, w := range workers {
		go func() {
			for s, b := (&scanner{Table: t, notLabels: map[string]bool{}}), new(Block); step(w, s, b); {
			}
		}()
	}
	// After an error, a worker may still be waiting for input. It stops when that comes.
	if err := <-result; err != nil {
		return nil, err
	}
	if t.request.Nulls {
		classifier.empty = lineList{} // they were not left out
	}
	return classifier.notices(), nil
}
