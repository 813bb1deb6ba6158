// Command ictus is the window in which a seizure is reviewed.
package main

import (
	"os"

	"ictus/ui"
)

func main() { os.Exit(ui.Main(os.Args[1:])) }
