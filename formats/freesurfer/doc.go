// Package freesurfer reads FreeSurfer's surfaces, MGH volumes, parcellations and
// Talairach transforms, and names its labels.
package freesurfer
