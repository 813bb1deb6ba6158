package casefile

import (
	"fmt"
	"path/filepath"
)

// migrate brings a case that was just read up to the present format. What needs the
// recordings themselves is left to the session, which MigratedFrom tells.
func (c *Case) migrate() {
	if c.Format == Version {
		return
	}
	c.MigratedFrom = c.Format
	c.Format = Version
	for i := range c.Recordings {
		c.Recordings[i].FirstNames = true
	}
	c.FileNames = true // its tables had them
	c.keepReleasedCameras()
}

// Original returns where a case's file is kept as it was in an earlier format, so
// that the release which wrote it can still open it.
func Original(path string, format int) string {
	return filepath.Join(DataDir(path), fmt.Sprintf("%s%d.json", originalPrefix, format))
}

const originalPrefix = "format-"
