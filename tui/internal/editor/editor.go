// Package editor finds the user's editor, and how to tell it a line.
package editor

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/mattn/go-shellwords"
)

// Command returns the command that opens a file at a line. No shell is run, and
// the path is absolute, so that no file name can pass for an option or a command.
func Command(path string, line int) (*exec.Cmd, error) {
	words, err := program()
	if err != nil {
		return nil, err
	}
	if path, err = filepath.Abs(path); err != nil {
		return nil, err
	}
	name := strings.ToLower(filepath.Base(words[0]))
	return exec.Command(words[0], append(words[1:], at(strings.TrimSuffix(name, filepath.Ext(name)), path, max(line, 1))...)...), nil
}

func program() ([]string, error) {
	for _, variable := range []string{"VISUAL", "EDITOR"} {
		value := strings.TrimSpace(os.Getenv(variable))
		if _, err := exec.LookPath(value); err == nil {
			return []string{value}, nil // it may hold spaces or backslashes
		}
		words, err := shellwords.Parse(value)
		if err != nil {
			return nil, fmt.Errorf("$%s has a quote that is not closed", variable)
		}
		if len(words) > 0 {
			return words, nil
		}
	}
	for _, name := range []string{"nano", "vim", "vi", "notepad"} {
		if _, err := exec.LookPath(name); err == nil {
			return []string{name}, nil
		}
	}
	return nil, errors.New("no editor was found; set $EDITOR, or edit the file elsewhere and save it")
}

func at(editor, path string, line int) []string {
	number := strconv.Itoa(line)
	switch editor {
	case "code", "code-insiders", "codium", "cursor":
		return []string{"--goto", path + ":" + number}
	case "subl", "zed", "hx", "helix":
		return []string{path + ":" + number}
	case "mate", "kate", "idea", "goland":
		return []string{"--line", number, path}
	case "notepad", "open", "xdg-open", "ed":
		return []string{path}
	}
	return []string{"+" + number, path}
}
