"""Line searches and trust regions for min f(x)."""
