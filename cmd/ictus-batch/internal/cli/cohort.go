package cli

import "github.com/spf13/cobra"

func cohortCommands() []*cobra.Command { return nil }
