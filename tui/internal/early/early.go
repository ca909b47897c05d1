// Package early keeps bubbletea from querying the terminal while the program is
// initialised. That query stalls every command for five seconds on a terminal
// that does not answer.
//
// Go initialises the ready package whose path sorts first. This one imports
// only os, and sorts before os/signal, which bubbletea needs, so it always runs
// before bubbletea does. It must import nothing else.
package early

import "os"

var terminal, isSet = os.LookupEnv("TERM")

// A dumb terminal is never queried. If the variable cannot be set, the worst
// outcome is the query.
func init() { _ = os.Setenv("TERM", "dumb") }

// Restore puts the environment back. The importer of bubbletea calls it from its own init.
func Restore() {
	if isSet {
		_ = os.Setenv("TERM", terminal)
	} else {
		_ = os.Unsetenv("TERM")
	}
}
