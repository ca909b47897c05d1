package main

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/tofro-dev/tofro/calculus"
	"github.com/tofro-dev/tofro/calculus/text"
	"github.com/tofro-dev/tofro/specs/save"
	"github.com/tofro-dev/tofro/specs/source"
)

// A script may write the same output again, under whatever name, so tofro knows its own outputs by their looks.
var (
	figureOrRun  = regexp.MustCompile(`\A(digraph tofro \{|<svg |\\documentclass|sequenceDiagram\n|\{\s*"format": "tofro-)`)
	exportedAut  = regexp.MustCompile(`\Ades \(`)
	exportedProc = regexp.MustCompile(`\A(high [^\n#]*\n\n)?(S\d+ = [^\n#]*\n)+\nsystem S\d+\n\z`)
)

// keptKind returns the extension of the model or lesson that writing to a path would replace, or "" if nothing would be lost.
func keptKind(path string) string {
	info, err := os.Stat(path)
	if err != nil || source.IsStream(path) || info.IsDir() || info.Size() == 0 {
		return ""
	}

	target, _ := save.Target(path) // Stat has followed the same links
	kind := cmp.Or(keptExtension(target), keptExtension(path))
	if kind == "" || strings.EqualFold(filepath.Ext(target), ".caal") { // source.Save refuses any project
		return ""
	}

	start := startOf(path)
	if figureOrRun.Match(start) || kind != ".aut" && exportedAut.Match(start) {
		return ""
	}
	return kind
}

func keptExtension(path string) string {
	if extension := strings.ToLower(filepath.Ext(path)); slices.Contains([]string{".proc", ".ccs", ".aut", ".lesson"}, extension) {
		return extension
	}
	return ""
}

// startOf returns the first bytes of a file, or none if it cannot be read.
func startOf(path string) []byte {
	file, err := os.Open(path)
	if err != nil {
		return nil
	}
	defer func() { _ = file.Close() }() // it was only read
	start, _ := io.ReadAll(io.LimitReader(file, 64))
	return start
}

// checkReplacing refuses to write an output over a model or a lesson of another kind. The inputs get a refusal of their own.
func checkReplacing(path, output string, inputs ...source.Source) error {
	for _, input := range inputs {
		if err := input.CheckOutput(path); err != nil {
			return err
		}
	}

	kind := keptKind(path)
	if kind == "" {
		return nil
	}
	if kind == ".proc" {
		if content, err := os.ReadFile(path); err == nil && exportedProc.Match(content) {
			return nil
		}
	}
	return fmt.Errorf("%s: this would replace an existing %s file with %s; name another file, or remove it first",
		text.Printable(path), kind, output)
}

// saveExport writes an export, and loses no model or lesson by it.
func (o *options) saveExport(path, format string, write func(io.Writer) error) error {
	if keptKind(path) != "."+format {
		if err := checkReplacing(path, "the format "+format); err != nil {
			return err
		}
	}

	return source.Save(path, func(w io.Writer) error {
		if err := write(w); err != nil || format != "proc" {
			return err
		}
		return o.keepOld(path, nil) // only now is it sure to be replaced
	})
}

// keepOld copies a model that is about to be replaced, unless it is an export or canMake, which may be nil, knows it.
// The copy is named as by cp --backup=numbered.
func (o *options) keepOld(path string, canMake func(content []byte) bool) error {
	if keptKind(path) == "" {
		return nil
	}
	content, err := os.ReadFile(path)
	if err == nil && (exportedProc.Match(content) || canMake != nil && canMake(content)) {
		return nil
	}

	var copied string
	if err == nil {
		copied, err = writeBackup(path, content)
	}
	if err != nil {
		return fmt.Errorf("%s was not replaced, as no copy of it could be kept: %w", text.Printable(path), err)
	}
	o.warn(calculus.Mistake{Place: calculus.Place{File: text.Printable(path)},
		Message: "this file held another text, which is kept as " + text.Printable(copied)})
	return nil
}

func writeBackup(path string, content []byte) (string, error) {
	info, err := os.Stat(path)
	if err != nil {
		return "", err
	}

	for number := 1; ; number++ {
		name := fmt.Sprintf("%s.~%d~", path, number)
		file, err := os.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, info.Mode().Perm())
		if errors.Is(err, fs.ErrExist) {
			continue
		} else if err != nil {
			return "", err
		}

		_, err = file.Write(content)
		return name, cmp.Or(err, file.Sync(), file.Close())
	}
}
