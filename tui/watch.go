package tui

import (
	"context"
	"os"
	"path/filepath"
	"slices"
	"time"

	"github.com/fsnotify/fsnotify"

	"github.com/tofro-dev/tofro/specs/source"
)

const (
	// settle is how long a file must rest before it is read, as an editor saves in several moves.
	settle = 60 * time.Millisecond
	// pollEvery serves file systems that send no events.
	pollEvery = time.Second
)

// A stamp tells whether a file has changed.
type stamp struct {
	path string
	info os.FileInfo // nil if the file is missing
}

func stampsOf(sources []source.Source) []stamp {
	var stamps []stamp
	for _, s := range sources {
		if info, _ := os.Stat(s.Path()); s.Path() != "" && (info == nil || info.Mode().IsRegular()) {
			stamps = append(stamps, stamp{s.Path(), info})
		}
	}
	return stamps
}

func (s stamp) same(other stamp) bool {
	if s.info == nil || other.info == nil {
		return s.info == nil && other.info == nil
	}
	return os.SameFile(s.info, other.info) && s.info.Size() == other.info.Size() && s.info.ModTime().Equal(other.info.ModTime())
}

// watch reloads the model whenever one of its files is saved.
func (s *session) watch() {
	sources, known := s.sources, s.stamps
	if len(known) == 0 {
		return
	}
	s.app.background(s.ctx, func() func() {
		now := awaitChange(s.ctx, sources, known)
		return func() {
			s.stamps = now
			s.watch()
			s.reload(sources, nil)
		}
	})
}

// awaitChange returns once the files differ from what is known, and have come to rest.
func awaitChange(ctx context.Context, sources []source.Source, known []stamp) []stamp {
	var events <-chan fsnotify.Event
	if watcher, err := fsnotify.NewWatcher(); err == nil {
		defer func() { _ = watcher.Close() }()
		for _, file := range known { // folders, as editors replace files; polling covers for a failure
			_ = watcher.Add(filepath.Dir(file.path))
			if target, err := filepath.EvalSymlinks(file.path); err == nil {
				_ = watcher.Add(filepath.Dir(target))
			}
		}
		events = watcher.Events
	}
	for last := known; ctx.Err() == nil; {
		now, wake, delay := stampsOf(sources), events, pollEvery
		if !slices.EqualFunc(now, known, stamp.same) {
			if slices.EqualFunc(now, last, stamp.same) {
				return now
			}
			wake, delay = nil, settle
		}
		last = now
		select {
		case <-wake:
		case <-time.After(delay):
		case <-ctx.Done():
		}
	}
	return known
}
