package tui

import (
	"path/filepath"
	"strings"
	"testing"

	"github.com/tofro-dev/tofro/tui/internal/lesson"
)

func TestEachLessonPlaysToItsEnd(t *testing.T) {
	if len(Lessons()) != 8 {
		t.Fatalf("%d of the 8 built-in lessons parse", len(Lessons()))
	}
	for _, l := range lesson.BuiltIn() {
		t.Run(l.Name, func(t *testing.T) {
			if err := CheckLesson(t.Context(), l.Name); err != nil {
				t.Fatal(err)
			}
			d := drive(t, Config{Lesson: l.Name})
			for i, step := range l.Steps {
				if d.course.at != i {
					t.Fatalf("at step %d, want %d:\n%s", d.course.at+1, i+1, d.View())
				}
				words := strings.Fields(step.Say)
				d.shows(words[len(words)-1])
				if len(step.Goals) > 0 {
					d.keys("H").shows("Hint:")
				}
				if d.keys("n"); step.Mended != "" {
					d.until("the verdict to turn", func() bool { return d.course.at > i }).settle()
				}
				if len(step.Goals) > 0 {
					d.shows("✓ done")
				}
			}
			if d.course != nil && d.course.lesson.Name == l.Name {
				t.Fatalf("the lesson does not end:\n%s", d.View())
			}
		})
	}
}

func TestALessonNoticesTheLearner(t *testing.T) {
	d := drive(t, Config{Lesson: "1"}).shows("1/5").keys("tab enter").shows("1/5").keys("tab enter").shows("2/5 ✓ done")
	d.keys("down enter u r").shows("5/5").keys("R").shows("1/5").at("Machine", "Machine")
}

func TestAFileDoesNotStandInForALessonThatWasPicked(t *testing.T) {
	t.Chdir(t.TempDir())
	writeFile(t, "steps", "not a lesson")
	writeFile(t, "views", "nor this")
	drive(t, Config{Learn: true}).keys("enter").shows("Lesson 1").keys("n n n n n").shows("Lesson 2")
}

func TestATeachersLesson(t *testing.T) {
	path := tempFile(t, "class.lesson", "title: Ours\r\nsay: Open the\r\n  door.\r\nmodel: door.proc\r\ngoal: left 0\r\n")
	writeFile(t, filepath.Join(filepath.Dir(path), "door.proc"), "Door = open.0")
	drive(t, Config{Lesson: path}).shows("Ours 1/1", "Open the door.").keys("enter").shows("That was the last goal")
}

func TestMistakesInALesson(t *testing.T) {
	const start = "title: T\nsay: Hello.\nmodel: dbms\n"
	for text, want := range map[string]string{
		"":                           `needs a "title:"`,
		start + "gaol: did step":     ":4: \"gaol\" is no field; did you mean goal:?",
		start + "goal: did dance":    `:4: "dance" is none of: step`,
		start + "goal: holds BSNNI":  "holds BSNNI under weak",
		start + "goal: left Nobody":  ":2: in this step: goal:1:1",
		start + "keys: enter S":      `"S" is none of`,
		start + "game: attacker sly": "unknown rules sly",
		start + "left: WT":           "in this step",
		"title: T\nhint: Early.":     `put it after a "say:"`,
	} {
		if err := CheckLesson(t.Context(), tempFile(t, "x.lesson", text)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", text, err, want)
		}
	}
}
