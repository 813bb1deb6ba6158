// Package component describes the time course of an independent component for a
// clinician who is choosing the ictal ones: its spectrum, a score, and flags for
// likely artefacts. Nothing depends on a component's scale or sign.
//
// The score is a heuristic for sorting. It is not a probability, and has not
// been validated clinically.
package component
