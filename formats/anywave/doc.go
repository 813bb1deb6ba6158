// Package anywave reads and writes AnyWave's side files: markers (.mrk), bad
// channels (.bad) and montages (.mtg).
//
// A side file's name is the recording's whole name with the extension added,
// such as x.trc.mrk. Channel names come back as written.
package anywave
