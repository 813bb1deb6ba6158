// Package epileptogenicity ranks channels by their part in a seizure's onset.
//
// The epileptogenicity map (David et al. 2011; Ayoubian et al. 2020) tests for a
// rise of fast activity over a baseline: [Features] measures it, [TestChannels]
// tests it, and [Delay] times its spread. [TestImage] does the same on the
// anatomy, at the places of a [Sampling] made by [OnSurfaces] or [InVolume].
// t is the published one. p and the thresholds allow for the drift of real background.
//
// The epileptogenicity index (Bartolomei et al. 2008) weighs a shift from slow to
// fast rhythms by how early it comes: [EnergyRatio] measures it, a [Detector]
// times it, [Index] scores it, and [StandsOut] says whether the scores are a finding.
//
// Signals are in µV, times in seconds, frequencies in Hz and positions in mm.
// NaN is "no value".
package epileptogenicity
