package main

import (
	"strings"
	"testing"
)

// With mCRL2 on the PATH, this also holds tofro's answers against its.
func TestEveryTableRunsOnSmallWorkloads(t *testing.T) {
	var report strings.Builder
	if err := run([]string{"-small", "-runs", "1"}, &report); err != nil {
		t.Fatal(err)
	}
	for _, want := range []string{"| transactions 3 | 64 states, 384 edges |", "| pipeline 5 | 243 states", "| ring 4 | holds, holds |", "| grid | branching |", "| pipeline 7 | fails"} {
		if !strings.Contains(report.String(), want) {
			t.Errorf("the report lacks %q:\n%s", want, &report)
		}
	}
}
