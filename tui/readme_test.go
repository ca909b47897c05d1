package tui

import (
	"os"
	"regexp"
	"strings"
	"testing"

	tea "github.com/charmbracelet/bubbletea"
)

func TestTheReadmeShowsATrueCapture(t *testing.T) {
	d := drive(t, named("dbms")).keys("down enter enter tab down down enter")
	d.send(tea.WindowSizeMsg{Width: 80, Height: 16})
	capture := regexp.MustCompile(`(?m) +$`).ReplaceAllString(d.View(), "")
	if readme, err := os.ReadFile("../README.md"); err != nil || !strings.Contains(string(readme), capture) {
		t.Errorf("the README should show this (%v):\n%s", err, capture)
	}
}
