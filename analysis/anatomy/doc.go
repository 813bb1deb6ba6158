// Package anatomy is the vocabulary of space: meshes, volumes, contacts and the
// frames that they are given in.
//
// Lengths are mm. Every frame but LPS is right-handed RAS: x grows towards the
// patient's right, y towards the nose and z towards the top of the head.
package anatomy
