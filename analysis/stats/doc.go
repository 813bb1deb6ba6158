// Package stats holds the statistics that gonum lacks: Walsh's outlier test,
// control of the false discovery rate, and clustering by average linkage.
package stats
