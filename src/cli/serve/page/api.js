// Asking the server.

/**
 * It throws the server's own words if that refuses.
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
    throw new Error(answer.error);
  }
  return answer;
}
