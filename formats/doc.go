// Package formats opens a recording of any supported kind, which it recognizes
// by content and not by name. Each file format has a package below this one.
package formats
