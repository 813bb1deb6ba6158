// Package freesurfer reads FreeSurfer's surfaces, MGH volumes, parcellations and
// Talairach transforms.
package freesurfer
