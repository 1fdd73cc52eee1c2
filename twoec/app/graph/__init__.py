"""The Graph page, which is the front door: what twoec is for, and the editor."""
