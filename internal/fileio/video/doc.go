// Package video reads the frames of a video file by their time, through an ffmpeg
// executable that lies beside the program or on the PATH.
//
// Times are seconds from the video's first frame. Only local files in video
// containers are read: ffmpeg is allowed no network protocol and no playlist.
package video
