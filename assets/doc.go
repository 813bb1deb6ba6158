// Package assets holds what is embedded in the programs: the template brain and
// the icon. README.md in this folder gives their credit and licence.
package assets

//go:generate go run ./internal/generate
