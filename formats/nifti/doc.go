// Package nifti reads and writes NIfTI volumes.
//
// A volume's ToWorld is the file's sform, or else its qform, in mm. A file with
// neither is refused, since its left cannot be told from its right.
package nifti
