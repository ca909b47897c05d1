package editor

import (
	"path/filepath"
	"slices"
	"testing"
)

func TestAFileNameStaysOneArgument(t *testing.T) {
	t.Chdir(t.TempDir())
	const name = "+!rm; $(date) `id`.proc"
	path, err := filepath.Abs(name)
	if err != nil {
		t.Fatal(err)
	}
	for value, want := range map[string][]string{
		"vim":                         {"vim", "+7", path},
		"code --wait":                 {"code", "--wait", "--goto", path + ":7"},
		`"/opt/my editor/subl" -w`:    {"/opt/my editor/subl", "-w", path + ":7"},
		"emacsclient -a '' -t $HOME ": {"emacsclient", "-a", "", "-t", "$HOME", "+7", path},
	} {
		t.Setenv("VISUAL", "")
		t.Setenv("EDITOR", value)
		if command, err := Command(name, 7); err != nil || !slices.Equal(command.Args, want) {
			t.Errorf("EDITOR=%s gives %q, %v; want %q", value, command, err, want)
		}
	}
	t.Setenv("VISUAL", "'open")
	if _, err := Command(name, 1); err == nil {
		t.Error("an open quote in $VISUAL must be reported")
	}
}
