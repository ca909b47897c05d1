//go:build !unix

package main

import "os"

// peakMegabytes is not measured here, so memory targets show as missed.
func peakMegabytes(*os.ProcessState) float64 { return 0 }
