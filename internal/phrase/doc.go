// Package phrase writes numbers, lists and errors the way they stand in the window, in figures
// and in warnings.
package phrase
