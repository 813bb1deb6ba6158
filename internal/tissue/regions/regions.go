// Package regions tells kinds of tissue apart by the names that atlases give them.
package regions

import (
	"slices"
	"strings"
)

// Mentions reports whether a name holds any of the words.
func Mentions(name string, words ...string) bool {
	return slices.ContainsFunc(words, func(word string) bool { return strings.Contains(name, word) })
}

// Grey reports whether a region is grey matter.
func Grey(name string) bool {
	return name != "" && !Mentions(strings.ToLower(name), "white matter", "corpus callosum", "ventricle", "fluid", "plexus", "vessel", "chiasm")
}

// Hindbrain reports whether a region lies in the cerebellum or the brainstem.
func Hindbrain(name string) bool {
	return Mentions(strings.ToLower(name), "cerebell", "vermis", "brainstem")
}

// Cerebral reports whether a region is grey matter of the cerebrum.
func Cerebral(name string) bool { return Grey(name) && !Hindbrain(name) }
