// Command ictus-batch runs Ictus's analyses with no window.
package main

import (
	"os"

	"ictus/cmd/ictus-batch/internal/cli"
)

func main() { os.Exit(cli.Main()) }
