// Package stats holds the statistics that gonum lacks: Walsh's outlier test,
// control of the false discovery rate, clustering by average linkage, linear
// mixed models with random intercepts, and the rank-sum test.
package stats
