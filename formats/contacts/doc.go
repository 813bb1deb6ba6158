// Package contacts reads and writes tables of contact positions: name, x, y, z.
//
// Positions come back in mm, in the frame that the file declares. Many declare none.
package contacts
