//! Files as people save them, read through the public interface.
