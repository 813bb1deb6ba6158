// Package micromed reads Micromed .TRC recordings of header type 4, with their
// notes, triggers, flags and segments, and the events of the .EVT file beside
// them. The patient's identity is never decoded.
package micromed
