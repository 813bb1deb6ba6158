// Package bids finds the recordings, side files and anatomy of a BIDS iEEG or
// EEG dataset, and reads and writes its tables of events and channels.
//
// The tables may also be as people type them or save them from Excel.
package bids
