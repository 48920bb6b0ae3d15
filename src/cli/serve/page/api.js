// Asking the server.

/** A refusal, in the server's own words. */
export class Refusal extends Error {
  /**
   * @param {string} message
   * @param {number} status
   */
  constructor(message, status) {
    super(message);
    this.status = status;
  }
}

/**
 * @template {keyof Answers} Name
 * @param {Name} name
 * @param {Record<string, string>} parameters Those that are empty are left out.
 * @param {AbortSignal} [signal]
 * @returns {Promise<Answers[Name]>}
 */
export async function ask(name, parameters = {}, signal) {
  const body = new URLSearchParams(Object.entries(parameters).filter(([, value]) => value !== ""));
  const response = await fetch(`/api/${name}`, { method: "POST", body, signal });
  const answer = await response.json();
  if (!response.ok) {
    throw new Refusal(answer.error, response.status);
  }
  return answer;
}
