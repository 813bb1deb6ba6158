// Package contacts reads and writes tables of contact positions: name, x, y, z.
//
// Positions are mm. A table does not say which frame they are in.
package contacts
