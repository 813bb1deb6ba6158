package cli

import "github.com/spf13/cobra"

func depthCommands() []*cobra.Command { return nil }
