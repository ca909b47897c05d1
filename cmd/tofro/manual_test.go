package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestReadmeListsEveryPage(t *testing.T) {
	readme, err := os.ReadFile("../../README.md")
	if err != nil {
		t.Fatal(err)
	}
	pages, err := filepath.Glob("../../docs/*.md")
	if err != nil || len(pages) == 0 {
		t.Fatalf("no pages: %v", err)
	}

	for _, page := range pages {
		if name := filepath.Base(page); !strings.Contains(string(readme), "](docs/"+name+") |") {
			t.Errorf("the table of the manual lacks %s", name)
		}
	}
}
