// Package nihonkohden reads Nihon Kohden .EEG recordings, in the layout of the
// EEG-1100 and in that of the EEG-1200, with channel names from the .21E and notes
// from the .LOG and .CMT. The .PNT, which identifies the patient, is never read.
package nihonkohden
