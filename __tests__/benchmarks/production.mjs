// The peers skip their checks for developers only if this is set before they are imported.
process.env.NODE_ENV = "production";
