// Package quality suggests which recorded channels are faulty.
//
// It is conservative, since a channel that stands out is often the one where
// the seizure starts. A fault has to last, and amplitude alone is never one.
package quality
