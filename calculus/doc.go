// Package calculus turns the text of a model into a checked syntax tree, and
// terms back into text.
//
// [Parse] decodes a file however it was saved, cuts it into statements, parses
// each on its own so that one mistake hides no other, and checks names,
// numbers and recursion. What comes out is a [File].
//
// A definition may be a family with arguments, conditions and ranges, so a File
// keeps it as a template. [File.Unfold] expands one instance on demand into a
// [Term]: a closed tree of the papers' operators alone, in which other
// definitions are still names. A Term prints as text that reads back as itself.
package calculus
