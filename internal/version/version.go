// Package version names this build of Ictus.
package version

import "runtime/debug"

// Number is the release.
const Number = "0.1.0"

// String returns Number, with the commit where the build recorded one.
func String() string {
	if info, ok := debug.ReadBuildInfo(); ok {
		for _, s := range info.Settings {
			if s.Key == "vcs.revision" {
				return Number + " (" + s.Value[:min(7, len(s.Value))] + ")"
			}
		}
	}
	return Number
}
