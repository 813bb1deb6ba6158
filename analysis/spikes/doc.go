// Package spikes sorts interictal spikes into types, measures each type's
// average, and tests whether it reaches the scalp (Ramantani 2018, chapter 2).
//
// [Sign] reduces an event to a [Signature], [Cluster] finds the types,
// [Summarize] measures one, and [Correlate] looks for it in the scalp EEG.
// Signals are in µV, times in seconds and rates in Hz.
package spikes
