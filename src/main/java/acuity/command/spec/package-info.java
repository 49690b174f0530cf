/** What all commands share: their base classes, and the reading of their declarations. Internal. */
package acuity.command.spec;
