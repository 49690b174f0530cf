package acuity.cli;

import acuity.core.task.BadInputException;

/** A call that is wrong whatever the files hold. */
final class WrongCallException extends RuntimeException {
  private static final long serialVersionUID = 1;

  WrongCallException(String message) {
    super(message);
  }

  WrongCallException(BadInputException cause) {
    super(cause.getMessage(), cause);
  }
}
