// Package review is an open case: its state, its undo history, its saving, and
// the results that follow from it. The window and the batch program both go
// through it, so they cannot disagree.
//
// A Session hands out immutable States. A State's results are asked for, not
// pushed: each is looked up under the inputs that the State gives it, so it can
// never outlive them.
package review
