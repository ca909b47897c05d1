package source

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/tofro-dev/tofro/calculus"
	"github.com/tofro-dev/tofro/calculus/text"
	"github.com/tofro-dev/tofro/specs/caal"
)

// ErrChanged is wrapped by the refusal to write over a file that no longer holds what was read.
var ErrChanged = errors.New("the file has changed since it was read")

// Original returns the bytes of a .proc or .ccs model as they are saved, for [Patch] to
// edit. Of a CAAL project it returns the CCS. An .aut file is refused.
func (s Source) Original(ctx context.Context) ([]byte, error) {
	s, err := s.Buffered(ctx) // that names a pipe for the messages
	if err != nil {
		return nil, err
	}
	data, err := s.wholeText(ctx)
	if err != nil {
		return nil, err
	}
	if isAldebaran(s.Name, data[:min(len(data), sniffLength)]) {
		return nil, fmt.Errorf("%s: a mend edits the text of a .proc or .ccs model, and an .aut file has only states and transitions",
			text.Printable(s.Name))
	}
	if s.isProject(data) {
		project, err := caal.Read(s.Name, data)
		if err != nil {
			return nil, err
		}
		return []byte(project.CCS), nil
	}
	return data, nil
}

// EditablePath is [Source.Path], but "" for a CAAL project too, as tofro never writes one.
func (s Source) EditablePath(ctx context.Context) string {
	if s.Path() == "" || namesProject(s.Name) {
		return ""
	}
	if project, _ := s.Project(ctx); project != nil { // a file that does not read fails when it is opened
		return ""
	}
	return s.Path()
}

// CheckLanguage refuses a path whose extension names another language than that of a model.
func CheckLanguage(path string, model *calculus.File) error {
	extension := strings.ToLower(filepath.Ext(path))
	if extension != model.Extension() && slices.Contains([]string{".proc", ".ccs", ".aut"}, extension) {
		return fmt.Errorf("%s: this model is not in the language of a %s file; name a %s file", text.Printable(path), extension,
			model.Extension())
	}
	return nil
}

// Replace is [Save] for a file that must still hold the bytes old. It looks
// once the new file is ready, just before that takes the old one's place.
func Replace(path string, old, data []byte) error {
	if err := Unchanged(path, old); err != nil {
		return err
	}
	return Save(path, func(w io.Writer) error {
		if _, err := w.Write(data); err != nil {
			return err
		}
		return Unchanged(path, old)
	})
}

// Unchanged returns an error unless the path is a file with exactly these bytes.
func Unchanged(path string, old []byte) error {
	named := Source{Name: path}
	info, err := os.Stat(path)
	if err != nil {
		return named.unreadable(err)
	}
	if !info.Mode().IsRegular() || info.Size() != int64(len(old)) {
		return named.unreadable(ErrChanged)
	}
	now, err := os.ReadFile(path)
	if err != nil {
		return named.unreadable(err)
	}
	if !bytes.Equal(now, old) {
		return named.unreadable(ErrChanged)
	}
	return nil
}
