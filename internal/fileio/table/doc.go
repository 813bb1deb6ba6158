// Package table reads tables as people type them and spreadsheets save them,
// as text or as an Excel workbook, and writes tab-separated ones.
package table
