package refine

import (
	"runtime"
	"sync"
)

// leastShare is the fewest items that are worth a goroutine.
const leastShare = 2048

// maxWorkers bounds the memory of workers that each keep arrays over all states.
const maxWorkers = 4

// inParallel shares the items below n among at most [maxWorkers] workers. The
// result must not depend on the shares. A worker's panic becomes the caller's,
// so that the screens can still restore the terminal.
func inParallel(n int, work func(worker, first, end int)) {
	workers := max(1, min(runtime.GOMAXPROCS(0), maxWorkers, n/leastShare))
	panics := make([]func(), workers)
	var group sync.WaitGroup
	for worker := range workers {
		group.Go(func() {
			defer func() {
				if cause := recover(); cause != nil {
					panics[worker] = func() { panic(cause) }
				}
			}()
			work(worker, n*worker/workers, n*(worker+1)/workers)
		})
	}
	group.Wait()
	for _, again := range panics {
		if again != nil {
			again()
		}
	}
}
