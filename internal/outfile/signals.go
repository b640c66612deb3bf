package outfile

import (
	"os"
	"os/signal"
	"syscall"
)

// caught receives the signals that would have ended the process.
type caught chan os.Signal

// catchSignals leaves alone the signals that are ignored, as under nohup.
func catchSignals() caught {
	const hangUp = syscall.Signal(1) // not every system has a name for it
	c := make(caught, 1)
	for _, s := range []os.Signal{syscall.SIGINT, syscall.SIGTERM, hangUp} {
		if !signal.Ignored(s) {
			signal.Notify(c, s)
		}
	}
	return c
}

func (c caught) release() { signal.Stop(c) }

// exitAfter answers a signal by running cleanUp and exiting as a shell reports that signal.
// It waits apart from the work, which may be blocked on its input. Once a signal has been
// taken, stop never returns.
func (c caught) exitAfter(cleanUp func()) (stop func()) {
	finished := make(chan struct{})
	go func() {
		select {
		case s := <-c:
			cleanUp()
			os.Exit(128 + int(s.(syscall.Signal)))
		case <-finished:
		}
	}()
	return func() { finished <- struct{}{} }
}
