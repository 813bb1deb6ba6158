// Package connectivity finds which signals lead which, with the nonlinear
// correlation h² and its direction index, as Medina Villalon et al. 2024 use them
// to choose among independent components.
//
// [H2] measures every ordered pair. [Graph.Edges] keeps the strong links, and
// [Leaders] names the nodes with the highest [Graph.OutStrength].
package connectivity
