package main

import (
	"os/exec"
	"strings"
	"testing"
)

func TestAnEnormousLineGetsOneErrorAndChangesNothing(t *testing.T) {
	play := exec.CommandContext(t.Context(), "tofro", "play", "leaky", "--json")
	play.Stdin = strings.NewReader(strings.Repeat("[", 40<<20) + "\n" + `{"move": "step", "side": "left", "label": "l", "to": 1}`)
	output, err := play.Output()
	if lines := strings.Split(strings.TrimSpace(string(output)), "\n"); err != nil || len(lines) != 3 ||
		!strings.Contains(lines[1], `"error"`) || !strings.Contains(lines[2], `"answer"`) {
		t.Errorf("got %.2000s, %v", output, err)
	}
}
