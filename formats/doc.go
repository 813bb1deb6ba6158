// Package formats opens recordings, images and anatomy of any supported kind, which
// it recognizes by content. Each file format has a package below this one.
package formats
