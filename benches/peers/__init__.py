"""The same jobs scripted on other libraries, the systems to time them on, and a checker."""
