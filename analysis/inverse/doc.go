// Package inverse finds the sources of a topography: as a sLORETA map, as one
// dipole, or as several by MUSIC. It also says how far a source can be trusted,
// and where an implantation is blind.
//
// Positions are mm. A topography in V gives moments in A·m.
package inverse
