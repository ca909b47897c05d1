package calculus

import (
	"iter"
	"strings"
)

// Nearest returns the known name that is spelt most like name, or "" if there
// is none.
func Nearest(name string, known iter.Seq[string]) string {
	best, bestDistance := "", 0
	wanted := []rune(strings.ToLower(shorten(name)))
	for candidate := range known {
		letters := []rune(strings.ToLower(shorten(candidate)))
		if best != "" && max(len(letters)-len(wanted), len(wanted)-len(letters)) > bestDistance {
			continue
		}
		if d := editDistance(wanted, letters); best == "" || d < bestDistance || d == bestDistance && candidate < best {
			best, bestDistance = candidate, d
		}
	}
	return best
}

// editDistance counts a swap of two neighbours as one slip, as typists make them.
func editDistance(a, b []rune) int {
	width := len(b) + 1
	rows := make([]int, 3*width)
	older, old, row := rows[:width], rows[width:2*width], rows[2*width:]
	for j := range row {
		row[j] = j
	}
	for i := 1; i <= len(a); i++ {
		older, old, row = old, row, older
		row[0] = i
		for j := 1; j <= len(b); j++ {
			change := 1
			if a[i-1] == b[j-1] {
				change = 0
			}
			row[j] = min(old[j]+1, row[j-1]+1, old[j-1]+change)
			if i > 1 && j > 1 && a[i-1] == b[j-2] && a[i-2] == b[j-1] {
				row[j] = min(row[j], older[j-2]+1)
			}
		}
	}
	return row[len(b)]
}

func didYouMean(name string, known iter.Seq[string]) string {
	if nearest := Nearest(name, known); nearest != "" {
		return "; did you mean " + shorten(nearest) + "?"
	}
	return ""
}
