"""One linear equation, with errors that are independent or ARIMA, or with coefficients that drift."""
