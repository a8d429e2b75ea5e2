"""The manual, the list of keys and the credits, in a window beside the studio's."""
