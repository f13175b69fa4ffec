//! Estimates, uncertainty and forecasts.
