// Package eeg is the vocabulary of recordings: channels, electrodes, montages
// and stretches of time.
//
// Times are seconds from the recording's first sample, and signals are µV.
package eeg
