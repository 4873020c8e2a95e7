import { z } from 'zod';
import { listGroups, readGroup, removeGroup, saveGroup, setMember } from '@/lib/auth/groups';
import { readUser } from '@/lib/auth/users';
import { pageOf, pageQuery } from '@/lib/model/schemas/common';
import { displayNameSchema, groupSchema } from '@/lib/model/schemas/team';
import { type Finder, route } from '../frame/route';

const fieldsSchema = z.object({
  name: displayNameSchema,
  claimValue: z
    .string()
    .regex(/^\P{Cc}{1,500}$/u, 'Use 1 to 500 characters, without control characters.')
    .nullable()
    .optional(),
});

const findGroup: Finder = async ({ db }, { params }) => {
  const { name } = await readGroup(db, params.id ?? '');
  const member = params.userId && (await readUser(db, params.userId));
  return { about: member ? `${member.email} in ${name}` : name };
};

const needs = 'console:manage';
const oneGroup = { needs, find: findGroup, path: '/groups/{id}' } as const;
const oneMember = { needs, find: findGroup, path: '/groups/{id}/members/{userId}' } as const;

export const groupRoutes = [
  route(
    {
      method: 'get',
      path: '/groups',
      summary: 'List groups by name',
      needs,
      action: 'group.list',
      query: z.object(pageQuery),
      reply: pageOf(groupSchema),
    },
    ({ services, query }) => listGroups(services.db, query),
  ),
  route(
    {
      method: 'post',
      path: '/groups',
      summary: 'Create a group',
      needs,
      action: 'group.create',
      body: fieldsSchema,
      reply: groupSchema,
      creates: true,
    },
    ({ services, body }) => saveGroup(services, body),
  ),
  route(
    {
      ...oneGroup,
      method: 'patch',
      summary: 'Rename a group, or change its claim value',
      action: 'group.change',
      body: fieldsSchema.partial(),
      reply: groupSchema,
    },
    ({ services, params, body }) => saveGroup(services, { ...body, id: params.id }),
  ),
  route(
    { ...oneGroup, method: 'delete', summary: 'Remove a group and its grants', action: 'group.remove' },
    ({ services, params }) => removeGroup(services.db, params.id),
  ),
  route(
    { ...oneMember, method: 'put', summary: 'Add a member', action: 'group.add-member' },
    ({ services, params }) => setMember(services.db, params.id, params.userId, true),
  ),
  route(
    { ...oneMember, method: 'delete', summary: 'Remove a member', action: 'group.remove-member' },
    ({ services, params }) => setMember(services.db, params.id, params.userId, false),
  ),
];
