package source_test

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"testing"

	"github.com/tofro-dev/tofro/specs/source"
)

func ExampleSource_Open() {
	system, _ := source.Source{Name: "dbms"}.Open(context.Background())
	fmt.Println(system.Prevented())
	// Output: WT \ high
}

func TestASaveNeverLeavesHalfAFile(t *testing.T) {
	path := filepath.Join(t.TempDir(), "kept")
	write := func(text string, failure error) error {
		return source.Save(path, func(w io.Writer) error {
			_, err := io.WriteString(w, text)
			return errors.Join(err, failure)
		})
	}
	if err := write("whole", nil); err != nil {
		t.Fatal(err)
	}
	if err := write("ha", io.ErrShortWrite); !errors.Is(err, io.ErrShortWrite) {
		t.Fatalf("the failure is reported as %v", err)
	}
	text, _ := os.ReadFile(path)
	if files, _ := os.ReadDir(filepath.Dir(path)); string(text) != "whole" || len(files) != 1 {
		t.Errorf("the file holds %q, among %d files", text, len(files))
	}
}
