// Saving the current picture.
