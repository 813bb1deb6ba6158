// Package detect finds interictal spikes and high-frequency oscillations.
//
// A [Detector] searches one unfiltered trace, in µV. A long recording is searched
// in chunks, each read with the detector's padding on both sides, and the hits in
// the padding are dropped. [Merge] then joins the channels' hits into events.
package detect
