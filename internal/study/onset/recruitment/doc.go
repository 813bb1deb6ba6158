// Package recruitment finds when each channel joins a seizure, whatever the pattern.
//
// A [Measure] turns one trace's baseline and its stretch around the onset into [Features],
// and may be called for many traces at once. [Decide] then gives each trace its time, its
// suggested [Pattern] and its rank. docs/methods/recruitment.md has the method and its figures.
//
// Signals are in µV, times in seconds and frequencies in Hz. NaN is "no value".
package recruitment
