// Package gifti reads and writes GIFTI surfaces, and writes maps that lie on them.
package gifti
