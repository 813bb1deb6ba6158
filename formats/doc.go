// Package formats opens recordings, images and anatomy of any supported kind, which
// it recognizes by content. The packages below this one read and write single formats
// and side files.
package formats
