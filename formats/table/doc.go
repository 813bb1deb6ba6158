// Package table reads text tables as people type them and spreadsheets save
// them, and writes tab-separated ones.
package table
