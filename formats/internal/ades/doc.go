// Package ades reads AnyWave's own recordings: an .ades header and a .dat of samples.
package ades
